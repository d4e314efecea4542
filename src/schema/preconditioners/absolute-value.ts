export const absoluteValuePreconditioners = [] as const;
