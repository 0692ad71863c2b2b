<script setup lang="ts">
import { db } from './db';

const recipes = db.prepare('SELECT id, titel FROM recipe').all();
</script>

<template>
  <li v-for="recipe in recipes" :key="recipe.id">{{ recipe.title }}</li>
</template>
