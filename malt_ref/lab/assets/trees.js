// The gold trees that the Play tab offers: the page's own, the student's drawings, and those of the
// links that have been opened. A tree is the fields "sentence", "heads", "labels" and "tags" of a link.

import { data } from "lab/files.js";
import { read, save } from "lab/saved.js";

const FIELDS = ["sentence", "heads", "labels", "tags"],
  KEY = "malt-ref:trees";
const fromLinks = [];

const drawn = () => JSON.parse(read(KEY) ?? "[]");
export const isSameTree = (a, b) => FIELDS.every((name) => a[name] === b[name]);
export const treeOf = (link) => Object.fromEntries(Object.entries(link).filter(([name]) => FIELDS.includes(name)));

// Return each tree with its title in the menu. Titles are numbered, since trees may have the same words.
export function goldTrees() {
  const titled = (trees, kind) => trees.map((tree, k) => ({ tree, title: `${kind}${k + 1}. ${tree.sentence}` }));
  return [...titled(data.play.trees, ""), ...titled(drawn(), "Drawing "), ...titled(fromLinks, "Link ")];
}

const isNew = (tree) => !goldTrees().some((each) => isSameTree(each.tree, tree));

export const addDrawn = (tree) => isNew(tree) && save(KEY, JSON.stringify([...drawn(), tree]));
export const addFromLink = (link) => isNew(link) && fromLinks.push(treeOf(link));
export const removeDrawn = (tree) => save(KEY, JSON.stringify(drawn().filter((each) => !isSameTree(each, tree))));
export const isDrawn = (tree) => drawn().some((each) => isSameTree(each, tree));
