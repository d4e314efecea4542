import table from '../../bench/papers/tables/psdi.js';
import { testTable } from '../support/papers.js';

testTable(table);
