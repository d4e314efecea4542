export const amgPreconditioners = [] as const;
