export const blockMethods = [] as const;
