import table from '../../bench/papers/tables/multiple-saddle-point.js';
import { testTable } from '../support/papers.js';

testTable(table);
