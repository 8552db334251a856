import { permute as inPlace } from "@zkpassport/poseidon2";

export const permute = (state: [bigint, bigint, bigint, bigint]): bigint[] => inPlace([...state]);
