import { catalogue } from '../../src/schema/catalogue.js';
import { ControlMethod, ControlProblem } from '../../src/schema/control.js';
import { GalleryMatrix } from '../../src/schema/gallery.js';
import { Method } from '../../src/schema/method.js';
import { Preconditioner } from '../../src/schema/preconditioner.js';
import { StoppingRule } from '../../src/schema/stopping-rule.js';

const entriesOf = (union) => union.options.map((schema) => ({ ...catalogue.get(schema), schema }));

export const listed = {
  methods: entriesOf(Method),
  preconditioners: entriesOf(Preconditioner),
  stoppingRules: entriesOf(StoppingRule),
  gallery: entriesOf(GalleryMatrix),
};

export const listedForControl = { problems: entriesOf(ControlProblem), methods: entriesOf(ControlMethod) };

/** Every method as `type` alone gives it, and once more for each of its variants. */
export const everyMethod = listed.methods.flatMap(({ name, schema }) => {
  const variants = schema.shape.variant?.unwrap().options ?? [];
  return [{ type: name }, ...variants.map((variant) => ({ type: name, variant }))];
});

export const everyPreconditioner = listed.preconditioners.map(({ name }) => ({ type: name }));
