/** An object's stable identifier as people see it. `DESIGNATION_SQL` spells the same in a query. */
export const designation = (objectId: number): string => `SL-${String(objectId).padStart(6, '0')}`;

export const DESIGNATION_SQL = "format('SL-%06d', o.id)";
