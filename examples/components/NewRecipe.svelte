<script>
  import { db } from './db';

  let title = '';
  const save = () => db.prepare('INSERT INTO recipe VALUES (?, ?)').run(title, 30);
</script>

<input bind:value={title} />
<button on:click={save}>Save</button>
