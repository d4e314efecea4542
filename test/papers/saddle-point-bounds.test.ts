import table from '../../bench/papers/tables/saddle-point-bounds.js';
import { testTable } from '../support/papers.js';

testTable(table);
