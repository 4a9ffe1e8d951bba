import 'leaflet/dist/leaflet.css';
import L from 'leaflet';
import { show, TEXT } from './shared.jsx';

const map = L.map(show({ map: '<div style="height:320px"></div>' }).firstChild).setView([51.5, 0], 13);
L.circleMarker([51.485, 0], { radius: 20 }).addTo(map).bindPopup(TEXT);
