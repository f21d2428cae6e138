import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { PlanItemDetail } from '../../../lib/plan/types.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { itemName } from '../../../lib/wording/labels.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { InputsTable } from '../../findings/inputs.js';
import { ItemBacktestCard, ItemRule, itemPictures } from '../../findings/plan/item-story.js';
import { sourceOf } from '../../findings/plan/rules-table.js';
import { Figure } from '../../pictures/figure.js';
import { linkTo } from '../../route.js';
import { Button } from '../../ui/controls.js';
import { Fold, Heading } from '../../ui/layout.js';
import { Pending } from '../../ui/states.js';
import { useWayBack } from './way-back.js';

/** One item of a plan. `query` is the plan's own, so that the way back keeps its search and order. */
export function ItemView({ id, index, query }: { id: string; index: string; query: URLSearchParams }): JSX.Element {
  const loaded = useLoad(`${id} ${index}`, async () => {
    const record = await api.sweeps.get(id);
    return { record, item: await api.plans.item(record.id, Number(index)) };
  });
  if (loaded.value) return <Item {...loaded.value} query={query} />;
  return (
    <Pending of={loaded} failure="This item could not be loaded">
      Replaying the item…
    </Pending>
  );
}

function Item(props: { record: SweepRecord; item: PlanItemDetail; query: URLSearchParams }): JSX.Element {
  const { record, item, query } = props;
  const pictures = useMemo(() => itemPictures(item, record.plan?.backtest), [item]);
  const figures = pictures.map((picture) => <Figure key={picture.title} picture={picture} />);
  const goBack = useWayBack();
  const wide = item.path ? 1 : 0;
  return (
    <>
      <Heading
        title={itemName(item) || `Row ${item.index + 1}`}
        about={[item.description, sourceOf(item), `plan “${record.name}”`].filter(Boolean).join(' · ')}
      >
        <Button label="All items" href={linkTo(['sweeps', record.id], query)} onClick={goBack} />
      </Heading>
      <ItemRule item={item} />
      {figures.slice(0, wide)}
      <div class="pair">
        {figures.slice(wide)}
        <ItemBacktestCard item={item} />
      </div>
      <Fold class="card" summary={<h2>Inputs</h2>}>
        <InputsTable base={item.scenario} />
      </Fold>
    </>
  );
}
