export const directMethods = [] as const;
