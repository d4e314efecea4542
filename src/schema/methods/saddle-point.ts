export const saddlePointMethods = [] as const;
