export const saddlePointProblems = [] as const;
