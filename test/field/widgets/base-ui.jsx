import { Select } from '@base-ui/react/select';
import { CARD, choose, FRUITS, show } from './shared.jsx';

show({
  select: () => (
    <Select.Root onValueChange={choose}>
      <Select.Trigger>Open</Select.Trigger>
      <Select.Portal>
        <Select.Positioner>
          <Select.Popup data-layer style={{ ...CARD, maxHeight: 'var(--available-height)', overflowY: 'auto' }}>
            {FRUITS.map((name) => (
              <Select.Item key={name} value={name} style={{ padding: 6 }}>
                <Select.ItemText>{name}</Select.ItemText>
              </Select.Item>
            ))}
          </Select.Popup>
        </Select.Positioner>
      </Select.Portal>
    </Select.Root>
  ),
});
