/** The little of PROJ's C interface that the check of coordinate systems needs. */
import { join } from 'node:path'
import koffi from 'koffi'

/** `prefix` holds lib/libproj.so and share/proj/proj.db, of PROJ 9.2 or later. No grids are used. */
export function openProj(prefix) {
  const library = koffi.load(join(prefix, 'lib/libproj.so'))
  const call = (name, result, ...types) => library.func(name, result, types)
  const P = 'void *'
  const TEXT_OUT = koffi.out(koffi.pointer('const char *'))
  const context = call('proj_context_create', P)()
  const inContext = (name, result, ...types) => call(name, result, P, ...types).bind(null, context)
  inContext('proj_log_level', 'int', 'int')(0)
  inContext('proj_context_set_enable_network', 'int', 'int')(0)
  inContext('proj_context_set_database_path', 'int', 'str', P, P)(join(prefix, 'share/proj/proj.db'), null, null)

  const create = inContext('proj_create', P, 'str')
  const between = inContext('proj_create_crs_to_crs_from_pj', P, P, P, P, P)
  const asString = inContext('proj_as_proj_string', 'str', P, 'int', P)
  const axesOf = inContext('proj_crs_get_coordinate_system', P, P)
  const axis = inContext('proj_cs_get_axis_info', 'int', P, 'int', TEXT_OUT, P, TEXT_OUT, P, P, P, P)
  const partOf = inContext('proj_crs_get_sub_crs', P, P, 'int')
  const ARRAY = koffi.inout(koffi.pointer('double'))
  const counted = [ARRAY, 'size_t', 'size_t']
  const transform = call('proj_trans_generic', 'size_t', P, 'int', ...counted, ...counted, ...counted, ...counted)
  const lastUsed = call('proj_trans_get_last_used_operation', P, P)
  const isBallpark = inContext('proj_coordoperation_has_ballpark_transformation', 'int', P)
  const accuracyOf = inContext('proj_coordoperation_get_accuracy', 'double', P)
  const destroy = call('proj_destroy', P, P)
  const codes = inContext('proj_get_codes_from_database', P, 'str', 'int', 'int')
  const TYPES = { geographic2d: 12, geographic3d: 13, projected: 15, compound: 16 }

  return {
    version: inContext('proj_context_get_database_metadata', 'str', 'str')('EPSG.VERSION'),
    /** Of every system that places a point on a map, deprecated or not. */
    codes: Object.values(TYPES)
      .flatMap((type) => {
        const [list, found] = [codes('EPSG', type, 1), []]
        for (let code; (code = koffi.decode(list, found.length * 8, 'str'));) found.push(Number(code))
        return found
      })
      .sort((a, b) => a - b),
    system(code) {
      const whole = create(`EPSG:${code}`)
      return partOf(whole, 0) ?? whole
    },
    idOf: (system) => call('proj_get_id_code', 'str', P, 'int')(system, 0),
    datumSystemOf: inContext('proj_crs_get_geodetic_crs', P, P),
    axesOf: (system) =>
      [0, 1].map((at) => {
        const [name, direction] = [[null], [null]]
        axis(axesOf(system), at, name, null, direction, null, null, null, null)
        return { name: name[0], direction: direction[0] }
      }),
    /** Takes and gives coordinates in each system's own order. */
    operation: (from, to) => between(from, to, null, null),
    /** From the system's own latitude and longitude. Null for a system that is in degrees. */
    projectionOf: inContext('proj_crs_get_coordoperation', P, P),
    apply(operation, [first, second]) {
      const [x, y] = [[first], [second]]
      transform(operation, 1, x, 8, 1, y, 8, 1, null, 0, 0, null, 0, 0)
      return [x[0], y[0]]
    },
    /** The step between datums that PROJ chose for the last point. */
    lastUsed(operation) {
      const used = lastUsed(operation)
      if (!used) return undefined
      const about = { pipeline: asString(used, 0, null), isGuess: isBallpark(used) === 1, accuracyM: accuracyOf(used) }
      destroy(used)
      return about
    },
  }
}
