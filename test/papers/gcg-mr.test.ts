import table from '../../bench/papers/tables/gcg-mr.js';
import { testTable } from '../support/papers.js';

testTable(table);
