import type { JSX } from 'preact';
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { LaunchView } from './launch/launch-view.js';
import { PlanView } from './plan/plan-view.js';
import { ItemView } from './results/plan/item-view.js';
import { Repairs } from './results/repairs.js';
import { SweepList } from './results/sweep-list.js';
import { SweepView } from './results/sweep-view.js';
import { linkTo, type Route, useRoute } from './route.js';
import { NewSchedule } from './schedules/new-schedule.js';
import { ScheduleList } from './schedules/schedule-list.js';
import { ScheduleView } from './schedules/schedule-view.js';
import { TodayView } from './today/today-view.js';
import { Empty, Failure, RepairsContext } from './ui/states.js';
import { ThemeSwitch } from './ui/theme-switch.js';
import { WhatIfView } from './what-if/what-if-view.js';

const SECTIONS = [
  ['what-if', 'What if'],
  ['plan', 'Plan'],
  ['today', 'Today'],
  ['launch', 'Launch'],
  ['sweeps', 'Results'],
  ['schedules', 'Schedules'],
] as const;

export function App(): JSX.Element {
  const route = useRoute();
  const main = useRef<HTMLElement>(null);
  const [first = 'what-if'] = route.path;
  const section = first === 'new-schedule' ? 'schedules' : first;

  useEffect(() => {
    if (route.visit === 0) return;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [route.visit]);

  return (
    <>
      <button type="button" class="button skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header class="top">
        <div>
          <a class="brand" href={linkTo([])}>
            <img src="icon.svg" alt="" width="24" height="24" />
            stockrate
          </a>
          <nav aria-label="Views">
            {SECTIONS.map(([name, label]) => (
              <a key={name} href={linkTo([name])} aria-current={name === section ? 'page' : undefined}>
                {label}
              </a>
            ))}
          </nav>
          <ThemeSwitch />
        </div>
      </header>
      <main ref={main} class="stack" tabIndex={-1}>
        <RepairsContext.Provider value={Repairs}>
          <View key={route.visit} route={route} />
        </RepairsContext.Provider>
      </main>
    </>
  );
}

function View({ route: { path, query } }: { route: Route }): JSX.Element {
  const [error, reset] = useErrorBoundary((caught) => console.error(caught));
  if (error) return <Failure title="This view could not be drawn" error={error} retry={reset} />;
  const [section = 'what-if', name, part, index] = path;
  if (section === 'what-if') return <WhatIfView query={query} />;
  if (section === 'plan') return <PlanView />;
  if (section === 'today') return <TodayView id={name} />;
  if (section === 'launch') return <LaunchView query={query} />;
  if (section === 'sweeps' && part === 'items') return <ItemView id={name} index={index} query={query} />;
  if (section === 'sweeps') return name ? <SweepView id={name} query={query} /> : <SweepList />;
  if (section === 'schedules') return name ? <ScheduleView name={name} /> : <ScheduleList />;
  if (section === 'new-schedule') return <NewSchedule />;
  return <Empty title="There is no such page">Check the address, or choose a view above.</Empty>;
}
