export const twoLevelPreconditioners = [] as const;
