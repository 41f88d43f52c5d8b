import { behaviourSuite } from './support/behaviour-suite.js'

behaviourSuite(1, 4)
