import table from '../../bench/papers/tables/singular-minres.js';
import { testTable } from '../support/papers.js';

testTable(table);
