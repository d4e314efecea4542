import table from '../../bench/papers/tables/absolute-value.js';
import { testTable } from '../support/papers.js';

testTable(table);
