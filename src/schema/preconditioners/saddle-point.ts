export const saddlePointPreconditioners = [] as const;
