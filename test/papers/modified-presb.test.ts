import table from '../../bench/papers/tables/modified-presb.js';
import { testTable } from '../support/papers.js';

testTable(table);
