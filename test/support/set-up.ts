// An InputError holds codes. Tests match it by the words that the command line prints.
import { InputError } from '../../src/model/problems'
import { say } from '../../src/text/say'

Object.defineProperty(InputError.prototype, 'message', {
  configurable: true,
  get() {
    return say(this.text)
  },
})
