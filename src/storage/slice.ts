/** Which part of a list to read. */
export interface Window {
  readonly offset: number;
  readonly limit: number;
}

/** That part, and the length of the whole list. */
export interface Slice<Item> {
  readonly items: Item[];
  readonly total: number;
}
