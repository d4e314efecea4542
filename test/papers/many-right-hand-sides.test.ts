import table from '../../bench/papers/tables/many-right-hand-sides.js';
import { testTable } from '../support/papers.js';

testTable(table);
