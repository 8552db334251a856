import { mulPointEscalar } from "@zk-kit/baby-jubjub";

export const multiply = (point: [bigint, bigint], scalar: bigint): [bigint, bigint] => mulPointEscalar(point, scalar);
