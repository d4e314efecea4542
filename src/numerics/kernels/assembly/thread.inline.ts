// Each thread has its own instance of the module, and so its own copy of this global.
let index: i32 = 0;

/** 0 on the solver's thread, 1 and up on its helpers. It picks a thread's share of a scratch array. */
export function threadIndex(): i32 {
  return index;
}

export function assignThreadIndex(value: i32): void {
  index = value;
}
