// What the API sends, as docs/api.md describes it. Places are in the map frame.

/** @typedef {{x: number, y: number, yaw?: number, z?: number}} Pose */
/** @typedef {number[][]} Outline Corners, as [x, y]. */
/** @typedef {number[][]} Path Rows of [x, y, yaw], with z on 3D maps. */
/** @typedef {{name: string, segments: number[]}[]} Drawing */
/** @typedef {{drive: string, footprint: Outline, disc: number[] | null, max_speed: number}} Robot */
/** @typedef {{stack: string, simulated: boolean, robot: Robot, maps: string[], takes_zones: boolean}} Info */
/** @typedef {"obstacle" | "keepout" | "speed" | "region"} ZoneKind */
/** @typedef {{kind: ZoneKind, outline: Outline, max_speed?: number}} Zone */
/** @typedef {{plugin: string} & Record<string, any>} Entry */
/** @typedef {{planner: Entry, optimizers: Entry[], controller: Entry}} Settings */
/** @typedef {{name: string, kind: string, summary?: string, fits: boolean, parameters: Parameter[]}} Plugin */
/** @typedef {{start?: Pose, via: Pose[], goal: Pose}} Query */

/**
 * @typedef {object} State
 * @property {string} phase
 * @property {string} status
 * @property {string} reason
 * @property {boolean} emergency_stop
 * @property {{status: string, reason: string}} vehicle
 * @property {Pose} pose
 * @property {{speed: number, lateral_speed: number}} velocity
 * @property {number} distance_left
 * @property {number} time_left
 * @property {Pose[]} goals
 * @property {number} route_index
 */

/**
 * @typedef {object} MapData
 * @property {number} [revision]
 * @property {Required<Pose>} origin
 * @property {number} resolution
 * @property {number} width
 * @property {number} height
 * @property {string | null} cells
 * @property {Outline[]} obstacles
 * @property {number[][]} circles
 * @property {string | null} surface
 */

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {string} type
 * @property {boolean} list
 * @property {string} [default]
 * @property {string} [unit]
 * @property {string} [help]
 * @property {number} [min]
 * @property {boolean} [above_min]
 * @property {number} [max]
 * @property {string[]} [choices]
 * @property {Parameter[]} [parameters]
 */

/**
 * @typedef {object} Answer A planner's, to one query.
 * @property {string} stack The planner's name.
 * @property {string} status
 * @property {string} [message]
 * @property {Path} [path]
 * @property {Drawing} [drawing]
 * @property {Record<string, number>} [counters]
 */

export {};
