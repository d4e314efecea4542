import table from '../../bench/papers/tables/all-at-once.js';
import { testTable } from '../support/papers.js';

testTable(table);
