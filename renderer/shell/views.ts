import ChartLine from '@lucide/svelte/icons/chart-line';
import Telescope from '@lucide/svelte/icons/telescope';
import Clock from '@lucide/svelte/icons/rotate-ccw-clock';
import Inbox from '@lucide/svelte/icons/inbox';
import Orbit from '@lucide/svelte/icons/orbit';
import Rows from '@lucide/svelte/icons/rows-3';
import Satellite from '@lucide/svelte/icons/satellite';
import Waypoints from '@lucide/svelte/icons/waypoints';
import FileDown from '@lucide/svelte/icons/file-down';
import FileUp from '@lucide/svelte/icons/file-up';
import MapPin from '@lucide/svelte/icons/map-pin';
import Tags from '@lucide/svelte/icons/tags';
import type { Component } from 'svelte';
import type { Icon } from '../lib/look';
import type { ViewName } from '../state/navigation.svelte';
import ExportView from '../views/export/ExportView.svelte';
import FollowUpView from '../views/follow-up/FollowUpView.svelte';
import ForecastView from '../views/forecast/ForecastView.svelte';
import HistoryView from '../views/history/HistoryView.svelte';
import ImportView from '../views/import/ImportView.svelte';
import KnownView from '../views/known/KnownView.svelte';
import ObjectsView from '../views/objects/ObjectsView.svelte';
import ReviewView from '../views/review/ReviewView.svelte';
import RunsView from '../views/runs/RunsView.svelte';
import SitesView from '../views/sites/SitesView.svelte';
import SkyView from '../views/sky/SkyView.svelte';
import TracksView from '../views/tracks/TracksView.svelte';

interface View {
  label: string;
  icon: Icon;
  component: Component;
}

export const VIEWS: Record<ViewName, View> = {
  review: { label: 'Review', icon: Inbox, component: ReviewView },
  objects: { label: 'Objects', icon: Satellite, component: ObjectsView },
  tracks: { label: 'Tracks', icon: Rows, component: TracksView },
  sky: { label: 'Sky', icon: Orbit, component: SkyView },
  runs: { label: 'Runs', icon: Waypoints, component: RunsView },
  history: { label: 'History', icon: Clock, component: HistoryView },
  import: { label: 'Import', icon: FileUp, component: ImportView },
  sites: { label: 'Sites', icon: MapPin, component: SitesView },
  known: { label: 'Known', icon: Tags, component: KnownView },
  export: { label: 'Export', icon: FileDown, component: ExportView },
  'follow-up': { label: 'Follow-up', icon: Telescope, component: FollowUpView },
  forecast: { label: 'Forecast', icon: ChartLine, component: ForecastView },
};

/** The order of the navigation: the workbench, data in and out, planning. */
export const VIEW_GROUPS: ViewName[][] = [
  ['review', 'objects', 'tracks', 'sky', 'runs', 'history'],
  ['import', 'sites', 'known', 'export'],
  ['follow-up', 'forecast'],
];
