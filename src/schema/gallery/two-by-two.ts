export const twoByTwoProblems = [] as const;
