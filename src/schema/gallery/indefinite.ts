export const indefiniteProblems = [] as const;
