import table from '../../bench/papers/tables/variable-preconditioning.js';
import { testTable } from '../support/papers.js';

testTable(table);
