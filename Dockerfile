FROM node:24-slim AS build
WORKDIR /app
COPY . .
# Pruning keeps two optional packages that this image never loads: a canvas for PDFs, and SQLite for Node 20.
RUN npm ci --ignore-scripts \
  && npm run build \
  && npm prune --omit=dev --ignore-scripts \
  && rm -rf node_modules/@napi-rs/canvas* node_modules/better-sqlite3-12

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN ln -s /app/dist/main.js /usr/local/bin/piecemind && install -d -o node -g node -m 700 /data
USER node
ENV HOST=0.0.0.0 PIECEMIND_DATA_DIR=/data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["piecemind"]
