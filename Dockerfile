# The full image has the compiler that the SQLite addon needs where it has no ready-made build.
FROM node:22 AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN install -d -o node -g node -m 700 /data
USER node
ENV HOST=0.0.0.0 PIECEMIND_DATA_DIR=/data
VOLUME /data
EXPOSE 3000
ENTRYPOINT ["node", "dist/main.js"]
