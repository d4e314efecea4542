import table from '../../bench/papers/tables/sparse-control.js';
import { testTable } from '../support/papers.js';

testTable(table);
