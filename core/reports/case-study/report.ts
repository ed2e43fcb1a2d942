// The case study's report.
import { version } from '../../../package.json';
import { formatIso } from '../../astro/time';
import { quantile } from '../../inference/numeric';
import type { ChainEstimate, RangingSettings } from '../../inference/product-space/types';
import { figure, markup, paragraph, reportPage, section, table, type Content, type Markup } from '../html';
import * as draw from './figures';
import { EPOCH, PAPER_ORBITS, SIGMA_ARCSEC, SITE } from './scenes';
import { PRIOR_ODDS, SCENARIOS, THINNING, type LinkStudy, type Scenario, type Study } from './study';

const CROWDED_ODDS = 1 / 20_000;

const whole = (value: number): string => Math.round(value).toLocaleString('en-GB');
const fixed = (value: number | null, decimals: number): string =>
  value !== null && Number.isFinite(value) ? value.toFixed(decimals).replace('-', '−') : '–';

function oddsInWords(odds: number): Content {
  if (odds === 1) return 'Even';
  return odds >= 1e-6 ? `1 in ${whole(1 / odds)}` : markup`10<sup>${fixed(Math.log10(odds), 0)}</sup>`;
}

function estimateInWords({ status, probability, error, low, high, flips }: ChainEstimate): string {
  if (status === 'converged') return `${fixed(probability, 3)} ± ${fixed(error, 3)}`;
  if (status === 'bound' && high - low < 1)
    return low > 0 ? `> ${fixed(low, 3)} (bound)` : `< ${fixed(high, 3)} (bound)`;
  return `${fixed(probability, 2)} (${flips === 0 ? 'never flipped' : 'not converged'})`;
}

function proposalInWords({ proposal, rangeMean, endpoints }: RangingSettings): string {
  if (proposal === 'tuned') return 'Tuned (the default)';
  return `Paper's rules, ${rangeMean} mean, ${endpoints === 'random' ? 'random endpoints' : 'first and last points'}`;
}

function findings({ links }: Study): Markup {
  const both = (cell: (link: LinkStudy, scenario: Scenario) => Content): Content[] =>
    SCENARIOS.map((scenario) => cell(links[scenario], scenario));
  const spread = ({ collapsed }: LinkStudy): string => {
    const sorted = Float64Array.from(collapsed.redrawn).sort();
    return `${fixed(quantile(sorted, 0.1), 1)} to ${fixed(quantile(sorted, 0.9), 1)}`;
  };
  const crowded = both(({ lnBayesFactor }) => fixed(draw.probabilityAt(lnBayesFactor.ln, CROWDED_ODDS), 2));
  return section(
    'Link probabilities',
    paragraph(
      'The paper gives 0.97 for two visits of one object and 0.45 for visits of two. It states no site, date or orbit prior, ',
      'so those digits cannot be reproduced, and nothing here is tuned towards them. Among 20,000 objects this run gives ',
      crowded[0],
      ' and ',
      crowded[1],
      '. The two orbits have the same direction and angular rate at the first visit, to the rounding of the table, so one orbit ',
      'can explain the distinct pair too. How well it does depends much on the draw of the noise.',
    ),
    table({
      caption:
        'Table 1. The probability that track 2 selects orbit 1, by the chain and from its Bayes factor B. Where the selector never or hardly flipped, the chain gives only a bound.',
      head: ['Prior odds', 'Same: chain', 'Same: from B', 'Distinct: chain', 'Distinct: from B'],
      rows: [
        [
          markup`<b>Published</b>`,
          ...SCENARIOS.flatMap((scenario) => [markup`<b>${draw.PUBLISHED[scenario]}</b>`, '']),
        ],
        ...PRIOR_ODDS.map((odds, i) => [
          oddsInWords(odds),
          ...SCENARIOS.flatMap((scenario) => [
            estimateInWords(links[scenario].byOdds[i]),
            fixed(draw.probabilityAt(links[scenario].lnBayesFactor.ln, odds), 3),
          ]),
        ]),
      ],
    }),
    figure(
      draw.oddsCurves({ links }),
      'Figure 1. The probabilities from B as curves, the chains as points, and the published values dashed.',
    ),
    table({
      caption: 'Table 2. ln B, one object against two.',
      head: ['Computed by', ...both((_, scenario) => draw.SCENARIO_NAMES[scenario])],
      rows: [
        [
          "The product-space chain's jump",
          ...both(({ lnBayesFactor }) => `${fixed(lnBayesFactor.ln, 2)} ± ${fixed(lnBayesFactor.error, 2)}`),
        ],
        ['The collapsed sampler', ...both(({ collapsed }) => fixed(collapsed.observed, 2))],
        [
          'The collapsed sampler, on angles without noise',
          ...both(({ collapsed }) => fixed(collapsed.exact, 2)),
        ],
        [
          `The collapsed sampler, middle 80% of ${links.same.collapsed.redrawn.length} other draws of the noise`,
          ...both(spread),
        ],
      ],
    }),
  );
}

function observations(study: Study): Markup {
  return section(
    'The observations',
    paragraph(
      `Each visit is two exposures of 15 s, measured at 0, 15, 19 and 34 s with errors of ${SIGMA_ARCSEC}″; the second comes 40 minutes later. `,
      `The site is at ${SITE.latDeg}° N, ${SITE.lonDeg}° E and the first visit at ${formatIso(EPOCH).slice(0, 16).replace('T', ' ')} UTC, when both objects are nearly overhead. `,
      'Motion is two-body. The orbit prior is uniform in the equinoctial elements for a from 35,000 to 50,000 km, e below 0.8 and i below 90°.',
    ),
    table({
      caption: "Table 3. The paper's two orbits.",
      head: ['Object', 'a (km)', 'e', 'h', 'k', 'λ₀ (rad)', 'p', 'q'],
      rows: PAPER_ORBITS.map(({ aKm, h, k, lambdaRad, p, q }, i) => [
        i + 1,
        whole(aKm),
        ...[Math.hypot(h, k), h, k, lambdaRad, p, q].map((value) => fixed(value, 3)),
      ]),
    }),
    figure(
      draw.skyTracks(study),
      'Figure 2. The streaks on the sky: both visits on the left, the second enlarged on the right.',
    ),
  );
}

function oneVisit(study: Study): Markup {
  const samples = draw.singleVisitSamples(study)[0].length;
  return section(
    'One visit',
    paragraph(
      `Two chains of ${whole(study.steps)} steps sample the orbit of the first visit, by statistical ranging with the paper's rules for the width and correlation of the ranges.`,
    ),
    figure(draw.elementTraces(study), 'Figure 3. The elements along the first chain, thinned for drawing.'),
    figure(
      draw.singleVisitCorner(study),
      `Figure 4. The posterior from ${whole(samples)} samples, every 400th step of both chains. Dashed lines mark the true orbit; the contours above the diagonal enclose 68% and 95%.`,
    ),
    figure(
      draw.hkPath(study),
      `Figure 5. The start of the first chain's path in the h-k plane, at every ${THINNING}th step. It crosses the whole crescent.`,
    ),
    table({
      caption: 'Table 4. The proposals compared on this visit, by the slowest element.',
      head: ['Proposal', 'Accepted', 'Steps for each independent sample', 'R-hat'],
      rows: [
        [markup`<b>Published</b>`, markup`<b>above 30%</b>`, markup`<b>400</b>`, ''],
        ...study.proposals.map(({ ranging, acceptance, stepsPerSample, rhat }) => [
          proposalInWords(ranging),
          `${fixed(100 * acceptance, 1)}%`,
          fixed(stepsPerSample, 0),
          fixed(rhat, 3),
        ]),
      ],
    }),
  );
}

function twoVisits(study: Study): Markup {
  const rows = SCENARIOS.flatMap((scenario) => {
    const { balanced, literalBalanced, literalEven, byOdds, lnBayesFactor } = study.links[scenario];
    const name = draw.SCENARIO_NAMES[scenario];
    const cells = (estimate: ChainEstimate): string[] => [estimateInWords(estimate), whole(estimate.flips)];
    return [
      [`${name}, odds 1/B`, '0.50', ...cells(balanced.together), ...cells(literalBalanced.together)],
      [
        `${name}, even odds`,
        fixed(draw.probabilityAt(lnBayesFactor.ln, 1), 2),
        ...cells(byOdds[0]),
        ...cells(literalEven.together),
      ],
    ];
  });
  const { chains, sweeps } = study.links.same.balanced.settings;
  return section(
    'Two visits',
    figure(
      draw.overlay(study),
      'Figure 6. Four posteriors, with the elements taken at the first observation. The wrongly linked orbits lie where the two single-visit posteriors overlap. Dashed lines mark both true orbits.',
    ),
    paragraph(
      "An orbit drawn from one track's posterior almost never passes within the errors of a track 40 minutes later, so the paper's selector update ",
      'seldom or never flips. The joint jump proposes the selector together with an orbit ranged across both tracks.',
    ),
    figure(
      draw.selectorTraces(study),
      `Figure 7. The selector and its weight over the first ${draw.TRACE_SWEEPS} sweeps, at prior odds of 1/B, where the right answer is one half.`,
    ),
    table({
      caption: `Table 5. The two selector updates, each over ${chains} chains of ${whole(sweeps)} sweeps that start unlinked.`,
      head: ['Case', 'From B', 'With the jump', 'Flips', 'Literal update', 'Flips'],
      rows,
    }),
  );
}

export function caseStudyReport(study: Study): string {
  return reportPage({
    title: 'Linking two survey visits: the case study, made afresh',
    lead: markup`The case study of M. D. Schneider, “Bayesian linking of geosynchronous orbital debris tracks as seen by the Large Synoptic
Survey Telescope”, computed by Streaklink ${version} with seed ${study.seed}.`,
    body: [findings(study), observations(study), oneVisit(study), twoVisits(study)],
  });
}
