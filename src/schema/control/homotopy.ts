export const homotopyProblems = [] as const;

export const homotopyMethods = [] as const;

/** What its problem types add to a result. */
export const homotopyResultFields = {};
