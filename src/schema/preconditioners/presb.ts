export const presbPreconditioners = [] as const;
