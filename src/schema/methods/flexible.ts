export const flexibleMethods = [] as const;
