import { behaviourSuite } from './support/behaviour-suite.js'

behaviourSuite(3, 4)
