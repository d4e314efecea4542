import table from '../../bench/papers/tables/sequential-homotopy.js';
import { testTable } from '../support/papers.js';

testTable(table);
