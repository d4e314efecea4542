export const indefiniteMethods = [] as const;
