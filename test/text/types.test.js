import { expect, test } from 'vitest';
import { encode, opened } from '../support/documents.js';

const NAMES = {
  pbs: 'main.pbs MAIN.PBS mod.barrel',
  json: 'prometeu.json tsconfig.json A.JSON a.b.json cave.tmj cave.tsj bat.tj game.tiled-project',
  ndjson: 'log.ndjson log.jsonl',
  bash: 'a.sh a.bash .bashrc .profile gradlew',
  markdown: 'README.md Makefile.md',
  c: 'a.c a.h',
  cpp: 'a.cpp a.hpp',
  typescript: 'a.ts a.d.ts',
  javascript: 'a.js a.mjs',
  glsl: 'a.frag a.vert',
  yaml: 'a.yml a.yaml',
  xml: 'pom.xml Info.plist',
  makefile: 'Makefile Makefile.debug rules.mk',
  dockerfile: 'Dockerfile Dockerfile.dev',
  cmake: 'CMakeLists.txt',
  dotenv: '.env .env.staging.local',
  'godot-resource': 'project.godot main.tscn theme.tres steam.gdextension',
  gdshader: 'water.gdshader noise.gdshaderinc',
  lua: 'hud.gui_script main.render_script',
  textproto: 'game.input_binding level.collectionproxy',
  ini: 'game.project',
  nim: 'game.nim.cfg',
  text: 'a.fs a.m a.cfg a.p8 a.atlas a.txt LICENSE man profile login deps go.mod a.d key.asc a.inc a. pbs constructor a.json.bak json/a',
};

test.each(Object.entries(NAMES))('%s by name', async (typeId, names) => {
  for (const name of names.split(' '))
    expect(await opened('1', { name }), name).toMatchObject({ typeId, handlerId: 'text' });
});

test.each([
  ['run', '#!/bin/sh', 'bash'],
  ['run', '#! /bin/bash -e\r\n', 'bash'],
  ['run', '#!/bin/busybox sh\n', 'bash'],
  ['run', encode('\ufeff#!/bin/bash\n', 'utf-16le'), 'bash'],
  ['run', '#!/usr/bin/env node\n', 'javascript'],
  ['run', '#!/usr/bin/env -S LANG=C python3.12 -u\n', 'python'],
  ['run', '#!/usr/bin/env Rscript\n', 'r'],
  ['form.cgi', '#!/usr/bin/perl\n', 'perl'],
  ['a.py', '#!/bin/sh\n', 'python'],
  ['run', '#!/usr/bin/env\nbash\n', 'text'],
  ['run', '\n#!/bin/sh\n', 'text'],
])('%s that starts with %j is %s', async (name, content, typeId) => {
  expect((await opened(content, { name })).typeId).toBe(typeId);
});

const LICENCE = `/*\n${'class Licence {\n'.repeat(200)}*/\n`;
const SHADER = 'out vec4 tint;\nvoid main() {\n  tint = vec4(0.5);\n}\n';

/** For each name, what starts a file of each type. */
const SHARED = {
  'cave.TSX': {
    xml: ['<?xml version="1.0"?>\n<tileset/>', '\ufeff<tileset name="cave"/>'],
    tsx: ['', '<Hud lives={3} />', 'const head = `\n<?xml version="1.0"?>`;'],
  },
  'pt.ts': { xml: ['<!DOCTYPE TS>\n<TS version="2.1"/>'], typescript: ['<any>window;'] },
  'bat.tx': { xml: ['<template>\n</template>'], text: ['Model: name=ID;'] },
  'a.world': { json: ['{\n  "maps": []\n}'], xml: ['<sdf version="1.6"/>'] },
  'fog.fs': {
    glsl: ['#version 330 core\n', SHADER, LICENCE + SHADER, 'void main() { gl_FragColor = c; }'],
    hlsl: ['float4 main() : SV_Target { return 1; }'],
    fsharp: ['module Fog\n', '// uniform vec4 tint;\nlet source = """\n#version 330\n"""'],
    text: [': square dup * ;'],
  },
  'fog.vs': { glsl: [SHADER, ''], hlsl: ['cbuffer Camera {\n};'] },
  'fog.fp': { glsl: ['varying mediump vec2 uv;'], text: ['!!ARBfp1.0'] },
  'fog.shader': {
    gdshader: ['shader_type canvas_item;\nuniform vec4 tint;'],
    text: ['Shader "Fog" {\n  float4 tint;\n}'],
  },
  'hero.go': {
    textproto: ['components {\n  id: "script"\n}', 'embedded_components {\n}'],
    go: ['package hero\n'],
  },
  'main.collection': { textproto: ['name: "main"\nscale_along_z: 0\n'] },
  'hero.atlas': { textproto: ['images {\n  image: "/a.png"\n}'], text: ['\nhero.png\nsize: 64,64\n'] },
  'rock.material': { textproto: ['name: "rock"\n'], text: ['material Rock\n{\n}'] },
  'hero.script': {
    lua: ['function init(self)\nend', 'go.property("speed", 1)'],
    bash: ['#!/bin/sh\n'],
    text: ['CREATE SCHEMA PUBLIC'],
  },
  'hero.png.import': { 'godot-resource': ['[remap]\n\nimporter="texture"'] },
  'jump.p8': { 'pico-8': ['pico-8 cartridge // http://www.pico-8.com\nversion 41\n__lua__'] },
  'hero.prefab': { yaml: ['%YAML 1.1\n'] },
  'a.cfg': { ini: ['; a\n[plugin]\n', 'width = 3'], text: ['bind w +forward\n'] },
  'a.h': {
    c: [`${LICENCE}#include <stdio.h>\nstruct class *class;`, '#ifdef __cplusplus\nextern "C" {\n#endif'],
    cpp: ['#include <vector>', 'namespace game {', 'class Hero : public Node\n{', 'template <class T>'],
    'objective-c': ['@interface Hero : NSObject'],
  },
  'a.m': { 'objective-c': ['#import "Hero.h"'], text: ['function y = f(x)\n  y = x;\nend'] },
  'a.pl': { perl: ['print 1;', 'use strict;\nf(1).\n"a";'], text: ['parent(a, b).\n', 'a(X) :- b(X).'] },
  'a.cs': {
    csharp: ['using System;\nvar shader = @"\n#version 330\n";'],
    glsl: ['#version 430'],
    text: ["!Hero methodsFor: 'moving'!"],
  },
  'a.gd': { gdscript: ['extends Node'], text: ['DeclareOperation("Size", [IsList]);'] },
  'a.r': { r: ['x <- 1'], text: ['REBOL [Title: "a"]'] },
  'a.rs': { rust: ['fn main() {}'], text: ['#pragma version(1)'] },
  'a.ml': { ocaml: ['let x = 1'], text: ['structure A = struct end'] },
  'a.ex': { elixir: ['defmodule A do\nend'], text: ['include std/io.e\n'] },
  'a.nas': { assembly: ['mov ax, 1'], text: ['var x = func {};'] },
  'a.md': { markdown: ['# A\n\n;; b'], text: [';; Machine description\n(define_insn "a")'] },
  'a.php': { php: ['<?php'], text: ['<?hh // strict'] },
  'a.plist': { xml: ['<plist/>'], text: ['{ a = 1; }'] },
};

test.each(Object.entries(SHARED))('the start of %s settles its type', async (name, starts) => {
  for (const [typeId, texts] of Object.entries(starts))
    for (const text of texts)
      for (const lineEnd of ['\n', '\r\n', '\r'])
        expect((await opened(text.replaceAll('\n', lineEnd), { name })).typeId, text).toBe(typeId);
});

test("a frontend's extension is not settled by content", async () => {
  const frontends = [{ id: 'forth', sourceRoots: [], extensions: ['.fs'] }];
  expect((await opened(SHADER, { name: 'a.fs', frontends })).typeId).toBe('forth');
});
