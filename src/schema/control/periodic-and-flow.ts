export const periodicAndFlowProblems = [] as const;

export const periodicAndFlowMethods = [] as const;

/** What its problem types add to a result. */
export const periodicAndFlowResultFields = {};
