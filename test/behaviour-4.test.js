import { behaviourSuite } from './support/behaviour-suite.js'

behaviourSuite(4, 4)
