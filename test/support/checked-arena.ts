// Whatever a test computes on its own thread runs with guards around each array, and with lengths asserted.
import { budgetArena, checkArena } from '../../src/runtime/arena.js';
import { setTeamSize } from '../../src/runtime/team.js';

checkArena();
// Test files share a process, and one may have left helpers in the team, or a small budget.
budgetArena(Infinity);
setTeamSize(1);
