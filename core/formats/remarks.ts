// Words, in a comment or a description, that say the times are not UTC or the angles not J2000.

const OTHER_SCALE = [
  /(?<![a-z\d])(?:TAI|TDB|TCB|TCG|TT|GPS[ _](?:time|sec\w*)|local[ _]time)(?![a-z\d])/i,
  /\btime[ _-]?(?:sys(?:tem)?|scale|standard|format)\W+(?:is )?(?:GPS|UT1|TDT|ET|LOCAL)\b/i,
  /\btime(?:stamp)?s (?:are |in )+(?:GPS|UT1|local)(?![\w-])/i,
];
const OTHER_ZONE = [
  /\b(?:UTC|GMT) ?[+-]\d/i,
  /\b(?:time[ _-]?zone|tz|utc[ _]?offset)\W*(?:[:=]| is )[ '"]*(?![ '"]|(?:(?:Etc\/)?(?:Z|UTC?|GMT)|none|null)\b|[+-]?[0:.]+(?![\d:.]))./i,
  // The zone of a banner's own date says nothing of the rows.
  /\b(?:[Tt]ime(?:stamp)?s|TIMES)\W+(?:are |given |in )*(?:[A-Z]{1,2}[SD]T|[CEW]ET|CLT|BRT|MSK)\b/,
];
const OTHER_FRAME = [
  /\b(?:TEME|TETE|TOD|CIRS|ITRF|B1950|FK4|GAPPT|JNow|of[ -]date|apparent (?:RA|right|place|position|coord)\w*)\b/i,
  /\b(?:equinox|coord epoch)\W+(?:value\W+|of |is )?[BJ]?(?!2000(?:\.0*)?(?!\.?\d))(?:18|19|20)\d\d(?![\d-])/i,
];

export const speaksOfZone = (text: string): boolean =>
  OTHER_ZONE.some((words) => words.test(text)) || /\blocal[ _]time\b/i.test(text);

export const speaksOfClock = (text: string): boolean =>
  speaksOfZone(text) || OTHER_SCALE.some((words) => words.test(text));

export const speaksOfFrame = (text: string): boolean => OTHER_FRAME.some((words) => words.test(text));

/** Whether a comment is a directive of Find_Orb that would move or remove measurements. */
export const isMovingDirective = (words: string): boolean =>
  /^(?:coord epoch(?! +2000(?:\.0*)?$)|toffset(?! +0(?:\.0*)?$)|suppress_obs|ignore obs)/i.test(words);
