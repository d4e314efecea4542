// Whatever a test computes on its own thread runs with guards around each array, and with lengths asserted.
import { checkArena } from '../../src/runtime/arena.js';

checkArena();
