import table from '../../bench/papers/tables/presb.js';
import { testTable } from '../support/papers.js';

testTable(table);
