// The browser's history holds the page of a list, so an item that was opened from one goes back to it that way.
import { useState } from 'preact/hooks';

let isLeavingList = false;

/** For a click on an item's link. With a key held down, the item opens elsewhere. */
export function leaveList({ ctrlKey, metaKey, shiftKey, altKey }: MouseEvent): void {
  isLeavingList = !(ctrlKey || metaKey || shiftKey || altKey);
}

/** For a click on an item's link to all items. */
export function useWayBack(): (event: MouseEvent) => void {
  const [isFromList] = useState(() => {
    if (isLeavingList) history.replaceState({ isFromList: true }, '');
    isLeavingList = false;
    return Boolean(history.state?.isFromList);
  });
  return (event) => {
    if (!isFromList) return;
    event.preventDefault();
    history.back();
  };
}
