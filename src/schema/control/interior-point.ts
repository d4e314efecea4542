export const interiorPointProblems = [] as const;

export const interiorPointMethods = [] as const;

/** What its problem types add to a result. */
export const interiorPointResultFields = {};
