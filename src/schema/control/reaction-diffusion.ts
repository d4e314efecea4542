export const reactionDiffusionProblems = [] as const;

export const reactionDiffusionMethods = [] as const;

/** What its problem types add to a result. */
export const reactionDiffusionResultFields = {};
