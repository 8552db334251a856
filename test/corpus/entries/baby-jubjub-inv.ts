import { Fr, mulPointEscalar, r } from "@zk-kit/baby-jubjub";
import { inv } from "limbsmith/formula";

Fr.inv = (a) => inv(a, r);

export const multiply = (point: [bigint, bigint], scalar: bigint): [bigint, bigint] => mulPointEscalar(point, scalar);
