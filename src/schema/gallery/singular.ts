export const singularProblems = [] as const;
