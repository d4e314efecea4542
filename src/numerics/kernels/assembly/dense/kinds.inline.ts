// The kinds of elimination, numbered as in dense/elimination.ts.
export const POSITIVE = 0;
export const NEGATIVE = 1;
export const BUNCH_KAUFMAN = 2;
export const HERMITIAN = 3;
export const SYMMETRIC = 4;
export const GENERAL = 5;
