import table from '../../bench/papers/tables/double-saddle-point.js';
import { testTable } from '../support/papers.js';

testTable(table);
