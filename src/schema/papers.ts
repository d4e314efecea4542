// Papers that several entries of the catalogue cite.
export const VARIABLE_PRECONDITIONING =
  'Knyazev and Lashuk, "Steepest descent and conjugate gradient methods with variable preconditioning"';

export const SINGULAR_MINRES = 'Sugihara, "Right Preconditioned MINRES for Positive Semidefinite Systems"';

export const PSDI =
  'Vecharynski and Knyazev, "Preconditioned steepest descent-like methods for symmetric indefinite systems"';
