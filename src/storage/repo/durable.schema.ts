export { outbox, replies } from "../durable/durable.schema.ts";
