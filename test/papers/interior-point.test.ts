import table from '../../bench/papers/tables/interior-point.js';
import { testTable } from '../support/papers.js';

testTable(table);
