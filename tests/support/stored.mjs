// What users have stored, in each version of the formats. Add to it, and change nothing in it.
export const STORED = [
  {
    version: 1,
    link: "v1.eJxVjTtuwzAQRK-yGIAdYciAKyJI4TO4k1QI9ipeW6QFcpUPiD1FuhwvJwnkIobbeTNvWkRJcpF0GeDbFvOQdXPWOMGjVipnmckMvV_RG_8jRzLSyEzOuvT7801rko7TcmLqHpYO5IxqvVfNqiNOJxnJGfrePyvXr0AvB87p1a-DQLtNY_AVmiXup9vxWhA0L-wxSRQtCBVFeS4I26ZpzHzFeMtxUAR8DXfvu_AHApQ_Fdb_AeuRT-kz",
    file: '{\n  "triptych": 1,\n  "dialect": "minijinja",\n  "files": [\n    {\n      "name": "part.html",\n      "source": "{{ ship }}"\n    },\n    {\n      "name": "page.html",\n      "source": "{% if fee %}\\n⚓ {% include \\"part.html\\" %} {{ fee }}{% endif %}"\n    }\n  ],\n  "entry": "page.html",\n  "context": "{ship: <Tern>, fee: 4.0}",\n  "format": "yaml",\n  "options": {\n    "trimBlocks": true,\n    "limits": {\n      "steps": 1000\n    }\n  },\n  "view": "text"\n}\n',
    draft: [
      "triptych.draft.golden",
      '{\n  "triptych": 1,\n  "dialect": "minijinja",\n  "files": [\n    {\n      "name": "part.html",\n      "source": "{{ ship }}"\n    },\n    {\n      "name": "page.html",\n      "source": "{% if fee %}\\n⚓ {% include \\"part.html\\" %} {{ fee }}{% endif %}"\n    }\n  ],\n  "entry": "page.html",\n  "context": "{ship: <Tern>, fee: 4.0}",\n  "format": "yaml",\n  "options": {\n    "trimBlocks": true,\n    "limits": {\n      "steps": 1000\n    }\n  },\n  "view": "text",\n  "savedAt": 1797789600000\n}\n',
    ],
    project: {
      dialect: "minijinja",
      files: [
        { name: "part.html", source: "{{ ship }}" },
        { name: "page.html", source: '{% if fee %}\n⚓ {% include "part.html" %} {{ fee }}{% endif %}' },
      ],
      entry: "page.html",
      context: "{ship: <Tern>, fee: 4.0}",
      format: "yaml",
      options: { trimBlocks: true, limits: { steps: 1000 } },
      view: "text",
    },
    output: "⚓ &lt;Tern&gt; 4.0",
  },
];
