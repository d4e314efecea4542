export const manyColumnsProblems = [] as const;
