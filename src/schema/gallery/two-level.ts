export const twoLevelProblems = [] as const;
