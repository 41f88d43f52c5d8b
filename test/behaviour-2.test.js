import { behaviourSuite } from './support/behaviour-suite.js'

behaviourSuite(2, 4)
