export const directPreconditioners = [] as const;
