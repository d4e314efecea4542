export const variablePreconditioners = [] as const;
